from exdate.adapters.cli.main import main

main()
