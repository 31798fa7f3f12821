"""From the flow in the stream to a plant and its energy."""
