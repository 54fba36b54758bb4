"""From the rows of tables to a `Problem`."""
