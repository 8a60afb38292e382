;; Finds line ends 64 bytes at a time. Files are read straight into this memory, so nothing is copied.
(module
  (memory (export "memory") 64)
  ;; How many newlines the last scan passed.
  (global $found (mut i32) (i32.const 0))
  (func (export "found") (result i32) (global.get $found))

  ;; Passes up to $limit newlines from $at to $end. Returns the offset after the last of them, or -1 for none.
  (func (export "scan") (param $at i32) (param $end i32) (param $limit i32) (result i32)
    (local $count i32) (local $here i32) (local $lf v128)
    (local.set $lf (i8x16.splat (i32.const 10)))

    ;; Whole chunks, for as long as the limit is not reached within one.
    (block $near
      (loop $chunks
        (br_if $near (i32.gt_u (i32.add (local.get $at) (i32.const 64)) (local.get $end)))
        (local.set $here (i32.add
          (i32.popcnt (i32.or
            (i8x16.bitmask (i8x16.eq (v128.load (local.get $at)) (local.get $lf)))
            (i32.shl (i8x16.bitmask (i8x16.eq (v128.load offset=16 (local.get $at)) (local.get $lf))) (i32.const 16))))
          (i32.popcnt (i32.or
            (i8x16.bitmask (i8x16.eq (v128.load offset=32 (local.get $at)) (local.get $lf)))
            (i32.shl (i8x16.bitmask (i8x16.eq (v128.load offset=48 (local.get $at)) (local.get $lf))) (i32.const 16))))))
        (br_if $near (i32.ge_u (i32.add (local.get $count) (local.get $here)) (local.get $limit)))
        (local.set $count (i32.add (local.get $count) (local.get $here)))
        (local.set $at (i32.add (local.get $at) (i32.const 64)))
        (br $chunks)))

    ;; The rest, byte by byte.
    (block $done
      (loop $bytes
        (br_if $done (i32.or
          (i32.ge_u (local.get $at) (local.get $end))
          (i32.eq (local.get $count) (local.get $limit))))
        (local.set $count (i32.add (local.get $count) (i32.eq (i32.load8_u (local.get $at)) (i32.const 10))))
        (local.set $at (i32.add (local.get $at) (i32.const 1)))
        (br $bytes)))

    (global.set $found (local.get $count))
    (if (i32.eqz (local.get $count)) (then (return (i32.const -1))))

    ;; Back to just after the last newline that was counted.
    (block $there
      (loop $back
        (br_if $there (i32.eq (i32.load8_u (i32.sub (local.get $at) (i32.const 1))) (i32.const 10)))
        (local.set $at (i32.sub (local.get $at) (i32.const 1)))
        (br $back)))
    (local.get $at)))
