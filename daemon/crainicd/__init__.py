"""The crainic daemon and its commands. Every module is private: use the command line or D-Bus."""
