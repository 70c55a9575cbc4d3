"""The version stamped on every result."""

VERSION = "0.3.0"
