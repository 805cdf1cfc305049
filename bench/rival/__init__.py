"""Transcriptions in CasADi that a skilled user could write, raced against fracopt."""
