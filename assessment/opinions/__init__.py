"""Second opinions on a rating or a set of cores, from the companion codes."""
