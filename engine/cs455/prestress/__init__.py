"""Prestressed concrete (section 8)."""
