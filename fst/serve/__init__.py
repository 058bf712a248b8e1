"""The playground behind `fst serve`. Its routes are public; these modules are not."""
