"""Foreign words as a Romanian says them."""
