"""The version stamped on every result."""

VERSION = "0.7.0"
