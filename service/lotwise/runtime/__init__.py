"""What any job runs on: settings, threads, Dask and the compile cache."""
