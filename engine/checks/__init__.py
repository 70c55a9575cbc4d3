"""What a section or an element can carry. No check knows which analysis gave its effects."""
