package rules

// table has the rules for integers, one to a line: "pattern => result", and then
// perhaps "if" and conditions. The first rule that fits is applied.
//
//	x y z b      any value         (add! x y)     an add that has no other user
//	c d e        a constant        (add.nsw x y)  an add with that flag, at least
//	smin smax    the signed ends   (ult x y)      an icmp
//	top          the width less 1  {a,b}          the rule stands for one with each a, and one with each b
//
// Operators that commute match either way round, and a constant is always on the
// right of a comparison. A result has only the flags that it names. It may also use:
//
//	(zcast x) (scast x)   x extended or truncated to the type that is needed
//	(like x t)            the term t in the type of x
//	(log2 c)              the logarithm of c
//	result operand        the instruction itself, and its first operand, for their types
//
// A condition is a term of constants, or one of:
//
//	(zeros x c)   the bits c of x are known to be zero     (pow2 c)     c has one bit
//	(whole x)     x has the type of the result             (bool x)     x is an i1
//	(peers x y)   x and y have one type
//
// No result may use a value more often than its pattern does, since each use of undef may differ.
const table = `
# Sums
(sub.nsw x c) => (add.nsw x (sub 0 c)) if (ne c smin)
(sub x c) => (add x (sub 0 c))
(add.nsw (add.nsw x c) d) => (add.nsw x (add c d)) if (sge (xor c d) 0) (sge (xor c (add c d)) 0)
(add (add x c) d) => (add x (add c d))
(add (sub c x) d) => (sub (add c d) x)
(sub c (add x d)) => (sub (sub c d) x)
(add (xor x -1) c) => (sub (sub c 1) x)
(add x (sub 0 y)) => (sub x y)
(sub x (sub 0 y)) => (add x y)
(sub -1 x) => (xor x -1)
(add y (sub x y)) => x
(sub (add x y) x) => y
(sub x (add x y)) => (sub 0 y)
(sub x (sub x y)) => y
(sub (add x y) (add x z)) => (sub y z)

# Products and quotients
(mul.nsw x c) => (shl.nsw x (log2 c)) if (pow2 c) (ne c smin)
(mul.nuw x c) => (shl.nuw x (log2 c)) if (pow2 c)
(mul x c) => (shl x (log2 c)) if (pow2 c)
(mul (shl! x c) d) => (mul x (shl d c)) if (ule c top)
(mul (mul! x c) d) => (mul x (mul c d))
(mul x -1) => (sub 0 x)
(mul ({udiv,sdiv}.exact x y) y) => x
(udiv.exact x c) => (lshr.exact x (log2 c)) if (pow2 c)
(udiv x c) => (lshr x (log2 c)) if (pow2 c)
(urem x c) => (and x (sub c 1)) if (pow2 c)
(sdiv.exact x c) => (ashr.exact x (log2 c)) if (pow2 c) (ne c smin)
({sdiv,srem} x y) => ({udiv,urem} x y) if (zeros x smin) (zeros y smin)

# Shifts
({shl,lshr,ashr} 0 x) => 0
({shl,lshr} ({shl,lshr} x c) d) => ({shl,lshr} x (add c d)) if (ule c top) (ule d (sub top c))
(shl ({lshr,ashr}.exact x c) c) => x
({lshr,ashr} (shl.{nuw,nsw} x c) c) => x
(shl ({lshr,ashr} x c) c) => (and x (shl -1 c)) if (ule c top)
(lshr (shl x c) c) => (and x (lshr -1 c)) if (ule c top)
(ashr.exact x y) => (lshr.exact x y) if (zeros x smin)
(ashr x y) => (lshr x y) if (zeros x smin)

# Bits
({and,or,xor} ({and,or,xor} x c) d) => ({and,or,xor} x ({and,or,xor} c d))
(and x c) => x if (zeros x (xor c -1))
(and ({or,xor} x y) c) => (and x c) if (zeros y c)
({and,or} x ({or,and} x y)) => x
({and,or} x (xor x -1)) => {0,-1}
(or (and x c) (and x d)) => (and x (or c d))
({and,or,xor} (zext! x) (zext! y)) => (zext ({and,or,xor} x y)) if (peers x y)
({and,or,xor} (zext! x) c) => (zext ({and,or,xor} x (trunc c))) if (bool x) (ule c 1)
(xor ({eq,ne,ult,ule,ugt,uge,slt,sle,sgt,sge}! x y) -1) => ({ne,eq,uge,ugt,ule,ult,sge,sgt,sle,slt} x y)

# Casts
({zext,sext} (zext x)) => (zext x)
(sext (sext x)) => (sext x)
(trunc (trunc x)) => (trunc x)
(trunc ({zext,sext} x)) => ({zcast,scast} x)
({zext,sext} (trunc.{nuw,nsw} x)) => ({zcast,scast} x)
(zext (trunc! x)) => (and x (zext (like operand -1))) if (whole x)
(sext x) => (zext x) if (zeros x smin)
(trunc (or x y)) => (trunc x) if (zeros y (zext (like result -1)))
(trunc ({add,sub,mul,and,or,xor}! (zext x) c)) => ({add,sub,mul,and,or,xor} x (trunc c)) if (whole x)
(trunc ({add,sub,and,or,xor}! (zext x) (zext y))) => ({add,sub,and,or,xor} x y) if (whole x) (whole y)
(lshr (or x y) c) => (lshr x c) if (ule c top) (zeros y (shl -1 c))
({zext,sext,trunc} (select! b c d)) => (select b ({zext,sext,trunc} c) ({zext,sext,trunc} d))

# Comparisons take one form, so that equal ones are found
({ule,sle} x c) => ({ult,slt} x (add c 1)) if (ne c {-1,smax})
({uge,sge} x c) => ({ugt,sgt} x (sub c 1)) if (ne c {0,smin})
(ult x 1) => (eq x 0)
(ugt x 0) => (ne x 0)
({ne,eq} x {0,-1}) => x if (bool x)
({eq,ne} x {0,-1}) => (xor x -1) if (bool x)

# Comparisons look through what keeps the order
({eq,ne} (add x c) d) => ({eq,ne} x (sub d c))
({eq,ne} (xor x c) d) => ({eq,ne} x (xor d c))
({eq,ne} (sub x y) 0) => ({eq,ne} x y)
({eq,ne} (xor x y) 0) => ({eq,ne} x y)
({eq,ne} (add x y) x) => ({eq,ne} y 0)
({eq,ne} (add x y) (add x z)) => ({eq,ne} y z)
({eq,ne,eq,ne} ({lshr,lshr,ashr,ashr}.exact x y) 0) => ({eq,ne,eq,ne} x 0)
({eq,ne,eq,ne} ({udiv,udiv,sdiv,sdiv}.exact x y) 0) => ({eq,ne,eq,ne} x 0)
({eq,ne,eq,ne} (shl.{nuw,nuw,nsw,nsw} x y) 0) => ({eq,ne,eq,ne} x 0)
({eq,ne} (and! x c) 0) => ({sgt,slt} x {-1,0}) if (eq c smin)
({eq,ne} (and x c) c) => ({ne,eq} (and x c) 0) if (pow2 c)
({eq,ne} (srem! x c) 0) => ({eq,ne} (and x (sub c 1)) 0) if (pow2 c)
({slt,sgt} (sub.nsw x y) 0) => ({slt,sgt} x y)
({eq,ne,ult,ugt} (zext x) c) => ({eq,ne,ult,ugt} x (trunc c)) if (eq c (zext (like x (trunc c))))
({slt,sgt} (zext x) c) => ({ult,ugt} x (trunc c)) if (eq c (zext (like x (trunc c))))
({eq,ne,slt,sgt} (sext x) c) => ({eq,ne,slt,sgt} x (trunc c)) if (eq c (sext (like x (trunc c))))
({eq,ne,ult,ule,ugt,uge} (zext x) (zext y)) => ({eq,ne,ult,ule,ugt,uge} x y) if (peers x y)
({slt,sle,sgt,sge} (zext x) (zext y)) => ({ult,ule,ugt,uge} x y) if (peers x y)
({eq,ne,ult,ule,ugt,uge} (sext x) (sext y)) => ({eq,ne,ult,ule,ugt,uge} x y) if (peers x y)
({slt,sle,sgt,sge} (sext x) (sext y)) => ({slt,sle,sgt,sge} x y) if (peers x y)
({eq,ne,ult,ugt,slt,sgt} (select b c d) e) => (select b ({eq,ne,ult,ugt,slt,sgt} c e) ({eq,ne,ult,ugt,slt,sgt} d e))
({eq,ne,ult,ugt,slt,sgt} (select! b c x) e) => (select b ({eq,ne,ult,ugt,slt,sgt} c e) ({eq,ne,ult,ugt,slt,sgt} x e))
({eq,ne,ult,ugt,slt,sgt} (select! b x c) e) => (select b ({eq,ne,ult,ugt,slt,sgt} x e) ({eq,ne,ult,ugt,slt,sgt} c e))

# Selects. One of i1 stops poison, and so cannot become an and or an or
(select (xor b -1) x y) => (select b y x)
(select b 0 -1) => (xor b -1) if (bool result)
(select ({eq,ne,ult,ule,ugt,uge}! x y) 0 z) => (select ({ne,eq,uge,ugt,ule,ult} x y) z 0) if (bool result)
(select ({slt,sle,sgt,sge}! x y) 0 z) => (select ({sge,sgt,sle,slt} x y) z 0) if (bool result)
(select ({eq,ne,ult,ule,ugt,uge}! x y) z -1) => (select ({ne,eq,uge,ugt,ule,ult} x y) -1 z) if (bool result)
(select ({slt,sle,sgt,sge}! x y) z -1) => (select ({sge,sgt,sle,slt} x y) -1 z) if (bool result)
(select b (zext! x) (zext! y)) => (zext (select b x y)) if (peers x y)
(select b 1 0) => (zext b)
(select b -1 0) => (sext b)
(select b 0 1) => (zext (xor b -1))
(select b (select b x y) z) => (select b x z)
(select b x (select b y z)) => (select b x z)
(select ({eq,ne} x y) {x,y} {y,x}) => y
(select ({eq,ne} x y) {y,x} {x,y}) => x
`
