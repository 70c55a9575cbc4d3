"""The version stamped on every result."""

VERSION = "0.4.0"
