"""python -m adaptive_ot is the aot command."""

from adaptive_ot._launcher import main

if __name__ == "__main__":
    main()
