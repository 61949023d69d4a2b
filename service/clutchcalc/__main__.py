"""`python -m clutchcalc`."""

from clutchcalc.cli import main

if __name__ == "__main__":
    main()
