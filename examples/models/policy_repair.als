// Repair: change an access policy as little as possible so that it meets its requirements.
//
// The unknown is a whole relation, and "as little as possible" compares it with every other.
//
// The scenario, in which an assistant is also a student, is that of Fisler, Krishnamurthi, Meyerovich
// and Tschantz, "Verification and Change-Impact Analysis of Access-Control Policies" (ICSE 2005).

enum Role { Student, Assistant, Teacher }
enum Right { ReadGrades, WriteGrades, SubmitWork, ReadWork }

fun current: Role -> Right {
  Student -> (ReadGrades + SubmitWork)
  + Assistant -> (ReadGrades + WriteGrades + ReadWork)
  + Teacher -> (ReadGrades + WriteGrades)
}

// One person may hold any of these sets of roles.
pred plausible[roles: set Role] { Teacher in roles => Student not in roles }

// Nobody, whatever roles they combine, can grade their own work.
pred impartial[policy: Role -> Right] {
  all roles: set Role | plausible[roles] => SubmitWork + WriteGrades not in roles.policy
}

// The counterexample is an assistant who is also a student.
check currentIsImpartial { impartial[current] } expect 1

pred safe[policy: Role -> Right] {
  impartial[policy]
  // Students can hand in work, and someone can grade it.
  SubmitWork in Student.policy
  some policy.WriteGrades
  // Whoever grades can see the work.
  policy.WriteGrades in policy.ReadWork
}

fun distance[policy: Role -> Right]: Int { #(policy - current + (current - policy)) }

pred repair[policy, granted, revoked: Role -> Right] {
  safe[policy]
  no other: Role -> Right | safe[other] and distance[other] < distance[policy]
  // These two only spell out the answer.
  granted = policy - current
  revoked = current - policy
}

run repair for 5 Int expect 1
