use crate::sys;
use core::alloc::{GlobalAlloc, Layout};
use core::ptr::null_mut;

/// The device's heap, for `alloc`: `#[global_allocator] static HEAP: akira::Heap = akira::Heap;`
pub struct Heap;

/// What the device aligns a block to.
const ALIGNMENT: usize = 8;

unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let align = layout.align();
        if align <= ALIGNMENT {
            return sys::malloc(layout.size() as u32);
        }
        // The block is larger by one alignment, and its address is kept before the part that is used.
        let block = sys::malloc((layout.size() + align) as u32);
        if block.is_null() {
            return null_mut();
        }
        let aligned = block.add(align - block as usize % align);
        aligned.cast::<*mut u8>().sub(1).write(block);
        aligned
    }

    unsafe fn dealloc(&self, address: *mut u8, layout: Layout) {
        if layout.align() <= ALIGNMENT {
            sys::free(address)
        } else {
            sys::free(address.cast::<*mut u8>().sub(1).read())
        }
    }
}
