//! Rust types.

use proc_macro2::TokenStream;
use quote::quote;

use super::names;
use crate::ir::{Scalar, Type};

/// The Rust type that owns a value of `ty`.
pub fn owned_type(ty: &Type) -> TokenStream {
    match *ty {
        Type::Scalar(scalar) => scalar_type(scalar),
        Type::Matrix(element) => {
            let element = scalar_type(element);
            quote!(Array2<#element>)
        }
        Type::Image(Scalar::F64) => quote!(rt::Image),
        Type::Image(element) => {
            let plane = owned_type(&Type::Matrix(element));
            quote!(rt::Image<#plane>)
        }
        Type::Small(element, size) => {
            let (element, [rows, cols]) = (
                scalar_type(element),
                size.map(proc_macro2::Literal::usize_unsuffixed),
            );
            quote!([[#element; #cols]; #rows])
        }
        Type::List(ref item) => {
            let item = owned_type(item);
            quote!(Vec<#item>)
        }
        _ => {
            let parts: Vec<_> = ty.parts().iter().map(owned_type).collect();
            quote!((#(#parts),*))
        }
    }
}

/// The Rust type that a reference to a value of `ty` points at.
pub fn borrowed_type(ty: &Type) -> TokenStream {
    match *ty {
        Type::STR => quote!(str),
        Type::Matrix(element) => {
            let element = scalar_type(element);
            quote!(ArrayRef2<#element>)
        }
        Type::List(ref item) => {
            let item = owned_type(item);
            quote!([#item])
        }
        _ => owned_type(ty),
    }
}

pub fn scalar_name(scalar: Scalar) -> &'static str {
    match scalar {
        Scalar::Bool => "bool",
        Scalar::Char => "char",
        Scalar::U8 => "u8",
        Scalar::I8 => "i8",
        Scalar::I16 => "i16",
        Scalar::U16 => "u16",
        Scalar::I32 => "i32",
        Scalar::U32 => "u32",
        Scalar::I64 => "i64",
        Scalar::F32 => "f32",
        Scalar::F64 => "f64",
        Scalar::Str => "String",
    }
}

pub fn scalar_type(scalar: Scalar) -> TokenStream {
    let name = names::ident(scalar_name(scalar));
    quote!(#name)
}
