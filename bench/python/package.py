"""Races the installed Python package. Arguments choose sections."""

import harness
from calls import race_calls
from roads import race_scipy
from zarr_codecs import race_zarr

if __name__ == "__main__":
    harness.main({"calls": race_calls, "zarr": race_zarr, "paths": race_scipy})
