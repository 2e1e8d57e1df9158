"""What a file is, its headers, and reading it safely."""
