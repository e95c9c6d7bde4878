Z = X % Y;
