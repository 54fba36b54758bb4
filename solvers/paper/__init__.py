"""The methods of Kim et al. (2018)."""
