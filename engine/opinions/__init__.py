"""Second opinions: the companion codes beside CS 455. They read a rating, and never alter it."""
