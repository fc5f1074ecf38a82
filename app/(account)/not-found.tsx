export { NotFound as default } from "@/app/_components/failure.tsx";
