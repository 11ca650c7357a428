open util/time

one sig Bag { items: dynamicSet[Time] }

pred tick[t, u: Time] { u = t.next }
pred early[t: Time] { some t.next }

run bound { some Bag.items }
check sequencing { then[tick, tick, first, last] }
check looping { while[early, tick, first, last] and while9[early, tick, first, last] } for 4
check tooFewRounds { not while2[early, tick, first, last] and while0[early, tick, last, last] } for 4
