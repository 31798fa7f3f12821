"""Any chart of the engine, drawn with pyqtgraph."""
