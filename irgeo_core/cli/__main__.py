from irgeo_core.cli import main

main()
