"""The members of the ensemble: how they are drawn, weighed against the measured flows, and summed up."""
