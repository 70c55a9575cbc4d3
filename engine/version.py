"""The version stamped on every result."""

VERSION = "0.6.1"
