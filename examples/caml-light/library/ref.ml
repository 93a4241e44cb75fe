primitive ref ! := incr decr;;
