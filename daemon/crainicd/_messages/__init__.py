"""Mail and SMS: found once, recorded, and read aloud until they are heard.

1. A `Source` finds messages, and the `Store` records them in the `Ledger` before anything is said.
2. The `Navigator` decides what is said next: one message at a time, or the count of a burst.
3. The `Inbox` carries that out. The source fetches the message's bytes, and a child process parses them
   into a `Script`.
4. When the script has been heard to its end, the ledger marks the message. Only then does the next begin.

docs/health.md tells what happens when one of these fails.
"""
