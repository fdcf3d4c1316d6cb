;; The smallest useful app, in the dialect of AkiraOS's documents: imports from module "akira", and
;; a manifest of `key: value` lines.
;;
;;   akira run examples/hello/hello.wat --screenshot hello.png
(module
  (@custom "akira-manifest"
    "name: hello\n"
    "version: 1.0.0\n"
    "description: Says hello in the log and on the screen\n"
    "capabilities: display\n")

  (import "akira" "log" (func $log (param i32 i32)))
  (import "akira" "display_clear" (func $clear (param i32) (result i32)))
  (import "akira" "display_text" (func $text (param i32 i32 i32 i32 i32) (result i32)))
  (import "akira" "display_flush" (func $flush (result i32)))

  (memory (export "memory") 1)
  (data (i32.const 16) "Hello, AkiraOS!")

  (func (export "_start")
    (call $log (i32.const 16) (i32.const 15))
    (drop (call $clear (i32.const 0x101830)))
    (drop (call $text
      (i32.const 100) (i32.const 115) (i32.const 16) (i32.const 15) (i32.const 0xffffff)))
    (drop (call $flush))))
