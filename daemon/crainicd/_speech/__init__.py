"""From a request to its sound: who speaks next, and carrying that out."""
