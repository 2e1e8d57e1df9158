"""What the trainers of every language share."""
