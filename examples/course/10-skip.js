Z = 0;
if (Y != 0) Z = Math.trunc(X / Y);
