"""The calculation: a rating is a pure function of one bridge file and one loading set."""
