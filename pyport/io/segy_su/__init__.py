"""SEG-Y and Seismic Unix files, which share their trace headers."""
