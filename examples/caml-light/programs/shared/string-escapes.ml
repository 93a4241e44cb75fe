print_string "tab\there\n\"quoted\" back\\slash \065\066\n";;
print_string "one \
              line\n";;
print_string "(* no comment *) caf\195\169\n";;
