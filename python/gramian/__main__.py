from gramian import main

main()
