"""What every part of the daemon may use: errors, threads, the terminal and spoken wording."""
