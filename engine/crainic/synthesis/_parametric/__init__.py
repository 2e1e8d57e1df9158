"""The back end that computes its sound: a network gives the filters of a vocoder."""
