from megablock.cli import main

main()
