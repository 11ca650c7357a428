// A module that takes a sig and a pred.
module lib/solver[Item]<good>
pred largest[s: set Item] { good[s] and no t: set Item | good[t] and s in t and s != t }
