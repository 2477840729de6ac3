# Prints the number of an ESS file's details, and the cents of its wages with the excess and of its contributions.
function cents(from) { return substr($0, from, 7) * 100 + substr($0, from + 8, 2) }
/^D/ { details++; wages += cents(60) + cents(82); contributions += cents(71) }
END { printf "%.0f %.0f %.0f\n", details, wages, contributions }
