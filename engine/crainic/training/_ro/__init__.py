"""The trainers of Romanian, a folder for each stage of its pack."""
