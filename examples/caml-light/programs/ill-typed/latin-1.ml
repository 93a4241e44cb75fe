let été = "été" in été + 1;;
