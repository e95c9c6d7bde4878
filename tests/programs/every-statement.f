! Free format, in either case.
dimension a(4)
c = -2**2
do 10, i = 1, 7, 2
  a((i + 1) / 2) = c ** (i - 1) / 4 ** (i - 1) + &
     i
10 continue
pause
read *, k
goto (20, 30), k
20 print *, a
stop
30 print, 2 ** 3 ** 2
end
C needs: ibm650
C given: --input 1
C expect output: 2 4 6 8
C given: --input 2
C expect output: 512
C given: --input 3
C expect fault: out-of-bounds
