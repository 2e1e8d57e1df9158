"""What it takes to record American English."""
