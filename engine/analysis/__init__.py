"""The effects of permanent load and of traffic. No analysis knows what they will be checked against."""
