"""A backup is a zip of every table, as JSON lines, and of every stored file, with a manifest of their hashes.

It holds no SQL, so it restores to either database. It names its migrations, so a later version rebuilds those
tables as they were, fills them, and migrates from there.
"""
