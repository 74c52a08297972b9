use vsc_runtime::image::{DynamicImage, RgbImage};
use vsc_runtime::{self as rt, Array2, Image, Lazy, array};

fn planes() -> (Array2<u8>, Array2<u8>, Array2<u8>) {
    (array![[1, 2]], array![[3, 4]], array![[5, 6]])
}

#[test]
fn photos() -> rt::Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let (path, (r, g, b)) = (folder.path().join("a.png"), planes());
    rt::save(&r, &g, &b, &path, 95i32)?;
    assert_eq!(rt::load::<u8>(&path)?, planes());
    let (red, _, _): (Lazy<'static, u8>, Lazy<'static, u8>, Lazy<'static, u8>) = rt::lazy::load(&path)?;
    assert_eq!(red.eval(), r);
    let image: Image<Array2<f64>> = rt::load_image::<f64>(&path)?;
    for extension in ["png", "bmp", "ppm", "tiff", "webp", "gif", "jpg"] {
        let path = path.with_extension(extension);
        rt::save_image(&image, &path, 95i32)?;
        assert_eq!(rt::load_image::<i32>(&path)?.width(), 2);
    }
    rt::save_image_as(&image, path.with_extension("dat"), "png")?;
    let lazy: Image<Lazy<'static, u8>> = rt::lazy::load_image(path.with_extension("dat"))?;
    assert_eq!(lazy.channel("blue").eval(), b);
    assert!(rt::succeeded(rt::save_grey(&g, &path, 95i32)));
    assert_eq!(rt::load::<u8>(&path)?.0, g);
    assert_eq!(rt::status(Ok(())), 0i32);
    Ok(())
}

#[test]
fn an_error_names_the_file_and_the_caller() {
    let (error, line): (rt::Error, u32) = (rt::load::<u8>("gone.png").unwrap_err(), line!());
    assert!(error.to_string().contains("gone.png"));
    assert_eq!((error.location().file(), error.location().line()), (file!(), line));
}

#[test]
fn buffers() {
    let (r, g, b) = planes();
    let buffer: RgbImage = rt::merge_buffer(&r, &g, &b);
    assert_eq!(buffer.as_raw(), &[1, 3, 5, 2, 4, 6]);
    assert_eq!(rt::split_buffer::<u8>(buffer.clone()), planes());
    let back: DynamicImage = Image::<Array2<f64>>::from_buffer(buffer.clone()).to_buffer();
    assert_eq!(back.into_rgb8(), buffer);
}

#[test]
fn matrices() -> rt::Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("m");
    let [mut r, mut g, mut b] = [(); 3].map(|()| rt::zeros::<i32>(1, 2));
    rt::raw_write(&path, &array![[-1, 700]])?;
    rt::raw_read(&path, &mut r)?;
    rt::pgm_write(&path, &array![[3.0, 4.0]])?;
    rt::pgm_read(&path, &mut g)?;
    rt::pbm_write(&path, &array![[1, 0]])?;
    rt::pbm_read(&path, &mut b)?;
    assert_eq!([&r, &g, &b], [&array![[-1, 700]], &array![[3, 4]], &array![[1, 0]]]);
    rt::ppm_write(&path, &g, &b, &g)?;
    rt::ppm_read(&path, &mut r, &mut g, &mut b)?;
    assert_eq!([r, g, b], [array![[3, 4]], array![[1, 0]], array![[3, 4]]]);
    Ok(())
}
