"""A `Message` to the parts that are said."""
