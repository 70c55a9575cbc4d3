"""What would lift the rating: alternatives, each rerun and ranked. A study changes no rating."""
