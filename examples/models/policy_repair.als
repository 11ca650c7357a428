// Repair: change an access policy as little as possible so that it meets its requirements.
//
// The unknown is a whole relation, and "as little as possible" compares it with every other.

enum Role { Student, Assistant, Teacher }
enum Right { ReadGrades, WriteGrades, SubmitWork, ReadWork }

fun current: Role -> Right {
  Student -> (ReadGrades + SubmitWork)
  + Assistant -> (ReadGrades + WriteGrades + ReadWork)
  + Teacher -> (ReadGrades + WriteGrades)
}

// One person may hold any of these sets of roles.
pred plausible[roles: set Role] { Teacher in roles => Student not in roles }

pred safe[policy: Role -> Right] {
  // Students can hand in work, and someone can grade it.
  SubmitWork in Student.policy
  some policy.WriteGrades
  // Whoever grades can see the work.
  policy.WriteGrades in policy.ReadWork
  // Nobody, whatever roles they combine, can grade their own work.
  all roles: set Role | plausible[roles] => SubmitWork + WriteGrades not in roles.policy
}

// It is not: an assistant may also be a student.
check currentIsSafe { safe[current] } expect 1

fun distance[policy: Role -> Right]: Int { #(policy - current + (current - policy)) }

pred repair[policy, granted, revoked: Role -> Right] {
  safe[policy]
  no other: Role -> Right | safe[other] and distance[other] < distance[policy]
  // These two only spell out the answer.
  granted = policy - current
  revoked = current - policy
}

run repair for 5 Int expect 1
