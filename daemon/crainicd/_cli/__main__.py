from crainicd._cli import main

raise SystemExit(main())
