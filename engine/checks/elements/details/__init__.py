"""Elements for details: punching, in-plane forces, struts and ties, and results found outside Spanrate."""
