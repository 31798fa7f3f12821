"""An assessment as the sentences, tables and charts that the wizard, the report and the command line all show."""
