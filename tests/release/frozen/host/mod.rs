mod compiler;
mod features;
mod files;
mod kernels;
mod library;
mod matrices;
mod signatures;
