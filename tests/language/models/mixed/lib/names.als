// A module with string literals in a fun, a fact and a pred that nothing calls.
module lib/names
sig Named { name: one String }
fun default: String { "anon" }
fact { "root" in Named.name }
pred never { some "unreached" }
