"""From sheets to tables: headers, columns, rows and the values of cells."""
