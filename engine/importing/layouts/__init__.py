"""Each way of arranging dates and values on a sheet, and how it is recognised."""
