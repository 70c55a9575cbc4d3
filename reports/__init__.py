"""Results as HTML, SVG and PDF. Reports print records and never calculate."""
