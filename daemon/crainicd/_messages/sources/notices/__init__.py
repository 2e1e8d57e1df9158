"""What the sources of phones and notifications share.

Each turns what it sees into a `Post`, and gives it to an `Intake`. That leaves out what an update repeats
(`updates`), sums up a flood (`flood`), and makes the rest into the ledger's records.
"""
