// A path tracer: small vectors passed by value, operators, enums, trait objects and a tree of boxes.
use std::ops::{Add, Mul, Sub};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, Default)]
struct Vector([f64; 3]);

impl Vector {
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        Vector(std::array::from_fn(|i| f(self.0[i], other.0[i])))
    }
    fn dot(self, other: Self) -> f64 {
        (self * other).0.iter().sum()
    }
    fn cross(self, other: Self) -> Self {
        let (Vector([a, b, c]), Vector([x, y, z])) = (self, other);
        Vector([b * z - c * y, c * x - a * z, a * y - b * x])
    }
    fn unit(self) -> Self {
        self * self.dot(self).sqrt().recip()
    }
}

macro_rules! elementwise {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Vector {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                self.zip(other, f64::$method)
            }
        }
    )*};
}
elementwise!(Add add, Sub sub, Mul mul);

impl Mul<f64> for Vector {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Vector(self.0.map(|x| x * factor))
    }
}

struct Random(u64);

impl Random {
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }
    fn in_ball(&mut self) -> Vector {
        std::iter::repeat_with(|| Vector([self.next(), self.next(), self.next()])).find(|v| v.dot(*v) < 1.0).unwrap()
    }
}

#[derive(Clone, Copy)]
struct Ray {
    from: Vector,
    along: Vector,
}

enum Material {
    Matte(Vector),
    Metal { tint: Vector, blur: f64 },
    Lamp(f64),
}

struct Hit<'a> {
    distance: f64,
    normal: Vector,
    material: &'a Material,
}

#[derive(Clone, Copy)]
struct Bounds(Vector, Vector);

impl Bounds {
    fn join(self, other: Self) -> Self {
        Bounds(self.0.zip(other.0, f64::min), self.1.zip(other.1, f64::max))
    }
    fn meets(&self, ray: &Ray, limit: f64) -> bool {
        let narrow = |(near, far): (f64, f64), axis: usize| {
            let [a, b] = [self.0, self.1].map(|corner| (corner.0[axis] - ray.from.0[axis]) / ray.along.0[axis]);
            Some((near.max(a.min(b)), far.min(a.max(b)))).filter(|(near, far)| near <= far)
        };
        (0..3).try_fold((0.0, limit), narrow).is_some()
    }
}

trait Shape {
    fn bounds(&self) -> Bounds;
    fn hit(&self, ray: &Ray, limit: f64) -> Option<Hit<'_>>;
}

struct Sphere(Vector, f64, Rc<Material>);

impl Shape for Sphere {
    fn bounds(&self) -> Bounds {
        Bounds(self.0 - Vector([self.1; 3]), self.0 + Vector([self.1; 3]))
    }
    fn hit(&self, ray: &Ray, limit: f64) -> Option<Hit<'_>> {
        let offset = self.0 - ray.from;
        let middle = offset.dot(ray.along);
        let half = Some(middle * middle - offset.dot(offset) + self.1 * self.1).filter(|x| *x > 0.0)?.sqrt();
        let distance = [middle - half, middle + half].into_iter().find(|d| (1e-6..limit).contains(d))?;
        Some(Hit { distance, normal: (ray.along * distance - offset).unit(), material: &self.2 })
    }
}

struct Triangle([Vector; 3], Rc<Material>);

impl Shape for Triangle {
    fn bounds(&self) -> Bounds {
        self.0.iter().map(|&corner| Bounds(corner, corner)).reduce(Bounds::join).unwrap()
    }
    fn hit(&self, ray: &Ray, limit: f64) -> Option<Hit<'_>> {
        let normal = (self.0[1] - self.0[0]).cross(self.0[2] - self.0[0]);
        let distance = (self.0[0] - ray.from).dot(normal) / ray.along.dot(normal);
        let point = ray.from + ray.along * distance;
        let mut sides = self.0.iter().zip(self.0.iter().cycle().skip(1));
        let inside = (1e-6..limit).contains(&distance) && sides.all(|(&a, &b)| (b - a).cross(point - a).dot(normal) >= 0.0);
        inside.then(|| Hit { distance, normal: normal.unit() * -ray.along.dot(normal).signum(), material: &self.1 })
    }
}

struct Group(Bounds, [Box<dyn Shape>; 2]);

impl Shape for Group {
    fn bounds(&self) -> Bounds {
        self.0
    }
    fn hit(&self, ray: &Ray, limit: f64) -> Option<Hit<'_>> {
        if !self.0.meets(ray, limit) {
            return None;
        }
        self.1.iter().fold(None, |best: Option<Hit>, part| part.hit(ray, best.as_ref().map_or(limit, |h| h.distance)).or(best))
    }
}

fn group(mut shapes: Vec<Box<dyn Shape>>, axis: usize) -> Box<dyn Shape> {
    if shapes.len() == 1 {
        return shapes.remove(0);
    }
    shapes.sort_by(|a, b| a.bounds().0 .0[axis].total_cmp(&b.bounds().0 .0[axis]));
    let upper = shapes.split_off(shapes.len() / 2);
    let parts = [shapes, upper].map(|half| group(half, (axis + 1) % 3));
    Box::new(Group(parts[0].bounds().join(parts[1].bounds()), parts))
}

fn light(scene: &dyn Shape, ray: Ray, bounces: u32, random: &mut Random) -> Vector {
    let hit = match scene.hit(&ray, f64::INFINITY) {
        None => return Vector([0.5, 0.7, 1.0]) * (0.5 + 0.5 * ray.along.0[1]),
        Some(_) if bounces == 0 => return Vector::default(),
        Some(hit) => hit,
    };
    let (tint, along) = match *hit.material {
        Material::Lamp(power) => return Vector([power; 3]),
        Material::Matte(tint) => (tint, hit.normal + random.in_ball()),
        Material::Metal { tint, blur } => (tint, ray.along - hit.normal * (2.0 * ray.along.dot(hit.normal)) + random.in_ball() * blur),
    };
    tint * light(scene, Ray { from: ray.from + ray.along * hit.distance, along: along.unit() }, bounces - 1, random)
}

fn main() {
    const SIDE: usize = 240;
    let mut random = Random(1);
    let metal = Material::Metal { tint: Vector([0.8, 0.8, 0.6]), blur: 0.1 };
    let materials = [Material::Matte(Vector([0.7, 0.3, 0.3])), metal, Material::Lamp(2.0)].map(Rc::new);
    let shapes = materials.iter().cycle().take(2000).enumerate().map(|(i, material)| -> Box<dyn Shape> {
        let centre = random.in_ball() * 10.0;
        match i % 2 {
            0 => Box::new(Sphere(centre, 0.3, material.clone())),
            _ => Box::new(Triangle([(); 3].map(|_| centre + random.in_ball()), material.clone())),
        }
    });
    let scene = group(shapes.collect(), 0);
    let picture: Vec<Vector> = (0..SIDE * SIDE)
        .map(|pixel| {
            let [x, y] = [pixel % SIDE, pixel / SIDE].map(|n| n as f64 / SIDE as f64 - 0.5);
            light(&*scene, Ray { from: Vector([0.0, 0.0, -20.0]), along: Vector([x, y, 1.0]).unit() }, 6, &mut random)
        })
        .collect();
    for band in picture.chunks(picture.len() / 4) {
        println!("{:.2?}", band.iter().fold(Vector::default(), |sum, &pixel| sum + pixel));
    }
}
