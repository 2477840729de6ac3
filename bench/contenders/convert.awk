# CRA records in output order to the same bytes as rsa-ess writes. It checks nothing.
BEGIN {
  ORS = ""
  start["10"] = "\r\nDPROF1  01"; start["11"] = "\r\nDPROF2  01"
  start["20"] = "\r\nDSUPP1  01"; start["21"] = "\r\nDSUPP2  01"
}
substr($0, 61, 4) != employer {
  if (NR > 1) print "\r\nF" employer "04\r\n"
  employer = substr($0, 61, 4)
  print "HC01" employer "092920170401"
}
{
  printf "%s%s        0901201709302017000%s.%s02+%s.%s+%s.%s+0000000.0002%s.%s%s.%s0000000.00",
    start[substr($0, 40, 2)], substr($0, 1, 9), substr($0, 74, 7), substr($0, 81, 2),
    substr($0, 65, 7), substr($0, 72, 2), substr($0, 42, 7), substr($0, 49, 2),
    substr($0, 51, 3), substr($0, 54, 2), substr($0, 56, 3), substr($0, 59, 2)
}
END { print "\r\nF" employer "04" }
