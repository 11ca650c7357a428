// What Alloy* adds to util/boolean.
fun subset_[s1, s2: set Bool]: Bool { s1 in s2 => True else False }
