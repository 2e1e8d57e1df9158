"""What every stage and the daemon share: errors, options, events, data files, decoding and folding."""
