"""Checking, approval and signatures."""
